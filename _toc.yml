format: jb-book
root: chapters/index
parts:
  - caption: The papers
    chapters:
      - file: chapters/chesson_kuang_2008
        sections:
          - file: chapters/chesson_kuang_2008_limits
  - caption: Reference
    chapters:
      - file: chapters/replication
      - file: chapters/bibliography
