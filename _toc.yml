format: jb-book
root: chapters/index
parts:
  - caption: Start here
    chapters:
      - file: chapters/primer
  - caption: The papers
    chapters:
      - file: chapters/holt_1985
        sections:
          - file: chapters/holt_1985_graphical
          - file: chapters/holt_1985_theta
      - file: chapters/holt_grover_tilman_1994
        sections:
          - file: chapters/holt_grover_tilman_1994_closed_web
          - file: chapters/holt_grover_tilman_1994_gradient
          - file: chapters/holt_grover_tilman_1994_many_prey
      - file: chapters/chesson_kuang_2008
        sections:
          - file: chapters/chesson_kuang_2008_limits
      - file: chapters/kuang_chesson_2008
        sections:
          - file: chapters/kuang_chesson_2008_nonlinearity
          - file: chapters/kuang_chesson_2008_predation
          - file: chapters/kuang_chesson_2008_extensions
  - caption: Synthesis
    chapters:
      - file: chapters/synthesis
        sections:
          - file: chapters/synthesis_your_model
  - caption: For teachers
    chapters:
      - file: chapters/teaching
      - file: chapters/teaching_workshop
  - caption: Reference
    chapters:
      - file: chapters/replication
      - file: chapters/glossary
      - file: chapters/api
      - file: chapters/bibliography
