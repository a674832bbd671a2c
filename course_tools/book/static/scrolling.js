// Whatever is too wide for the page scrolls by itself, and the keyboard can reach it to do so.
window.addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const article = document.querySelector(".bd-article");
  const update = () => {
    for (const maths of article.querySelectorAll("span.math mjx-container")) {
      const room = maths.closest("p, li, dd, dt, h1, h2, h3")?.clientWidth ?? Infinity;
      maths.classList.toggle("too-wide", maths.firstElementChild.offsetWidth > room);
    }
    const scrolling = "pre, mjx-container, .pst-scrollable-table-container";
    for (const element of article.querySelectorAll(scrolling)) {
      // MathJax makes every symbol a tab stop, which would bury the links and sliders.
      if (element.scrollWidth > element.clientWidth + 1) element.tabIndex = 0;
      else element.removeAttribute("tabindex");
    }
  };
  update();
  new ResizeObserver(update).observe(article);
});
