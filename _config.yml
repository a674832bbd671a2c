title: Neurons from Scratch
author: the Neurons from Scratch project
copyright: "2026"

# Without this, Jupyter Book would publish solutions/ too.
only_build_toc_files: true
exclude_patterns: [".*", solutions, release, submitted, autograded, feedback, docs, tests]

execute:
  # course_tools.book runs the lessons itself, in parallel, and leaves assignments unexecuted.
  execute_notebooks: "off"
  timeout: 300
  stderr_output: warn

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

latex:
  use_jupyterbook_latex: false

bibtex_bibfiles: [references.bib]

sphinx:
  extra_extensions: [sphinx-mathjax-offline, sphinx.ext.autodoc, course_tools.book]
  recursive_update: true
  config:
    language: en_GB
    bibtex_reference_style: author_year
    bibtex_default_style: plain
    myst_heading_anchors: 3
    nb_merge_streams: true
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    html_show_copyright: false
    html_theme_options:
      navbar_persistent: []
      use_fullscreen_button: false
