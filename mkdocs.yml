site_name: weldbim
site_description: Finds, sizes and checks the welds of a steel model, and draws the shop sheets
site_dir: build/site
use_directory_urls: false  # so that the site can be read straight from the disk
strict: true

theme:
  name: readthedocs
  highlightjs: false  # it would be fetched from the internet

hooks: [manual/site_hooks.py]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - index.md
  - tutorial.md
  - How to:
      - freecad.md
      - how-to-sketch.md
      - how-to-joint-file.md
      - how-to-template.md
      - how-to-batch.md
  - Inputs:
      - models.md
      - sketches.md
      - joint-files.md
      - forces.md
      - members.md
      - force-files.md
      - load-cases.md
      - settings.md
  - Design:
      - connections.md
      - sizing.md
      - preparations.md
      - codes.md
      - validation.md
  - Outputs:
      - outputs.md
      - review.md
      - review-page.md
      - drawings.md
      - drawing-sets.md
      - cad-programs.md
      - bim-programs.md
      - parts.md
      - nc-files.md
      - batch.md
      - upgrading.md
  - For programmers:
      - python.md
      - performance.md
      - architecture.md
      - contributing.md
