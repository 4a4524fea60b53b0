# `make docs` builds the manual into build/site. It needs no network, and nor does reading it.
site_name: heatfront
site_description: Which district heating and cooling plants are worth building, and when
site_dir: build/site
strict: true
use_directory_urls: false
exclude_docs: /tools/
not_in_nav: /repository/
hooks: [docs/tools/site_hooks.py]
extra_css: [site.css]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  palette: { primary: blue grey, accent: deep orange }
  features: [navigation.sections, navigation.footer, content.code.copy]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true, toc_depth: 3 }

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            heading_level: 3
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_bases: false
            show_labels: false
            separate_signature: true
            members_order: source
            docstring_section_style: list
            docstring_options: { returns_multiple_items: false }

nav:
  - Home: index.md
  - Start here:
      - Tutorial: tutorial.md
      - quick-start.md
      - page.md
      - glossary.md
  - Planning:
      - own-data.md
      - catalogues.md
      - recommending.md
      - exact.md
      - heat-price.md
      - law.md
      - pathway.md
      - sensitivity.md
      - reports.md
  - Further studies:
      - seasonal.md
      - carnot.md
      - retrofit.md
      - indicators.md
  - Reference:
      - scenario.md
      - results.md
      - python.md
      - model.md
      - validation.md
      - performance.md
  - Notebooks:
      - A first front: repository/notebooks/rome.ipynb.md
      - A heat plan: repository/notebooks/heat_plan.ipynb.md
      - How sure is it?: repository/notebooks/how_sure.ipynb.md
      - Exploring a cube: repository/notebooks/cube.ipynb.md
  - Running and maintaining:
      - serving.md
      - building.md
      - The cube's files: repository/db/README.md
      - Contributing: repository/CONTRIBUTING.md
      - Changes: repository/CHANGELOG.md
      - Credits: repository/NOTICE.md
