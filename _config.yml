title: "Payakorn: Classical Forecasting in Python"
author: The Payakorn authors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", _build, build, dist, my-work, lib, tests, benchmarks, course, docs]

# The one place for the repository's address, such as https://github.com/OWNER/payakorn.
repository:
  url: ""
  branch: main

execute:
  execute_notebooks: cache
  timeout: 300
  # The case studies need a workbook that is not shipped, so the book shows their stored outputs.
  exclude_patterns: ["case-*.ipynb"]
  stderr_output: error

parse:
  myst_enable_extensions: [colon_fence, deflist, dollarmath, amsmath]

bibtex_bibfiles: [chapters/references.bib]

html:
  # Where the book is served, if not at the repository's GitHub Pages. Notebooks install from there.
  baseurl: ""
  home_page_in_navbar: true
  favicon: chapters/_static/favicon.svg
  extra_footer: Text and figures under CC BY 4.0. Code under the MIT licence.

# bookmaking.book adds its own Binder and Colab buttons, once the address above is set.
launch_buttons:
  binderhub_url: ""

latex:
  latex_engine: xelatex
  # bookmaking.pdf.layout does this extension's work, and keeps the online book's numbers.
  use_jupyterbook_latex: false
  latex_documents:
    targetname: payakorn.tex

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx-mathjax-offline
    - bookmaking.book
    - bookmaking.pdf.layout
  config:
    language: en
    bibtex_reference_style: author_year
    bibtex_default_style: plain
    html_static_path: [chapters/_static]
    html_css_files: [book.css]
    html_js_files: [book.js]
    html_title: Payakorn
    templates_path: [chapters/_templates]
    html_sidebars:
      "**": [navbar-logo.html, search-button-field.html, sbt-sidebar-nav.html, index-link.html]
    nb_execution_raise_on_error: true
    nb_merge_streams: true
    add_module_names: false
    autodoc_member_order: bysource
    autodoc_typehints: none
    # Only this style can give one entry several names.
    napoleon_custom_sections: [[Attributes, params_style]]
    napoleon_use_param: false
    napoleon_use_rtype: false
    toc_object_entries_show_parents: hide
    # Docstrings name their types in words, not as links.
    nitpick_ignore_regex: [["py:(class|obj)", ".*"]]
    latex_additional_files: [lib/bookmaking/pdf/payakorn.sty]
    latex_domain_indices: false
    latex_table_style: [booktabs]
    latex_elements:
      papersize: a4paper
      pointsize: 11pt
      extraclassoptions: oneside,openany
      figure_align: H
      fontpkg: ""
      fncychap: ""
      fvset: \fvset{fontsize=\footnotesize}
      preamble: \usepackage{payakorn}
      sphinxsetup: >-
        hmargin=2.3cm, vmargin=2.5cm, verbatimforcewraps, verbatimhintsturnover=false,
        TitleColor={HTML}{0B3954}, InnerLinkColor={HTML}{00629A}, OuterLinkColor={HTML}{00629A},
        pre_border-width=0pt, pre_border-radius=0pt, pre_padding=5pt,
        pre_background-TeXcolor={HTML}{F1F6FA}, pre_border-TeXcolor={HTML}{D3DCE2},
        div.note_title-background-TeXcolor={HTML}{DCEBF5}, div.note_border-TeXcolor={HTML}{D3DCE2},
        div.note_background-TeXcolor={HTML}{FFFFFF}, div.note_border-radius=0pt
