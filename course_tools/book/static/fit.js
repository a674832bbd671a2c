// Wide equations shrink to fit, within reason. Whatever is still too wide scrolls by itself,
// and the keyboard can reach it to do so.
window.addEventListener("load", async () => {
  const SMALLEST = 0.65;
  await window.MathJax?.startup?.promise;
  await document.fonts.ready;
  const all = (selector) => [...document.querySelectorAll(`.bd-article :is(${selector})`)];

  function shrinkEquations() {
    const equations = all("div.math mjx-math");
    for (const equation of equations) equation.style.fontSize = "";
    const scales = equations.map((e) => (e.parentElement.clientWidth - 4) / e.offsetWidth);
    equations.forEach((equation, i) => {
      equation.parentElement.classList.toggle("too-wide", scales[i] < SMALLEST);
      if (scales[i] < 1) equation.style.fontSize = `${100 * Math.max(scales[i], SMALLEST)}%`;
    });
  }

  function markScrolling() {
    for (const maths of all("span.math mjx-container")) {
      const room = maths.closest("p, li, dd, dt, h1, h2, h3")?.clientWidth ?? Infinity;
      maths.classList.toggle("too-wide", maths.firstElementChild.offsetWidth > room);
    }
    for (const element of all("pre, mjx-container, .pst-scrollable-table-container")) {
      // MathJax makes every symbol a tab stop, which would bury the links and sliders.
      if (element.scrollWidth > element.clientWidth + 1) element.tabIndex = 0;
      else element.removeAttribute("tabindex");
    }
  }

  // The text's width goes on changing after the window's, while the sidebars slide.
  const article = document.querySelector(".bd-article");
  let width;
  const update = () => {
    if (article.clientWidth === width) return;
    width = article.clientWidth;
    shrinkEquations();
    markScrolling();
  };
  update();
  new ResizeObserver(update).observe(article);
  // Folded code and answers have no width until they are opened.
  document.addEventListener("toggle", markScrolling, true);
});
