format: jb-book
root: chapters/welcome
parts:
  - caption: Start
    chapters:
      - file: chapters/how-to-use
      - file: chapters/studies
      - file: chapters/notation
      - file: chapters/progress
  - caption: Foundations
    numbered: 1
    chapters:
      - file: chapters/01-time-series
        sections:
          - file: exercises/pages/01-time-series
      - file: chapters/02-judging-forecasts
        sections:
          - file: exercises/pages/02-judging-forecasts
  - caption: Decomposition
    numbered: 1
    chapters:
      - file: chapters/03-moving-averages
        sections:
          - file: exercises/pages/03-moving-averages
      - file: chapters/04-trend-curves
        sections:
          - file: exercises/pages/04-trend-curves
  - caption: Smoothing
    numbered: 1
    chapters:
      - file: chapters/05-exponential-smoothing
        sections:
          - file: exercises/pages/05-exponential-smoothing
      - file: chapters/06-winters
        sections:
          - file: exercises/pages/06-winters
  - caption: Box-Jenkins
    numbered: 1
    chapters:
      - file: chapters/07-stationarity
        sections:
          - file: exercises/pages/07-stationarity
      - file: chapters/08-arima
        sections:
          - file: exercises/pages/08-arima
      - file: chapters/09-seasonal-arima
        sections:
          - file: exercises/pages/09-seasonal-arima
  - caption: Hybrids and combinations
    numbered: 1
    chapters:
      - file: chapters/10-pegels
        sections:
          - file: exercises/pages/10-pegels
      - file: chapters/11-hybrid
        sections:
          - file: exercises/pages/11-hybrid
      - file: chapters/12-combination
        sections:
          - file: exercises/pages/12-combination
  - caption: Case studies
    chapters:
      - file: chapters/case-mango
      - file: chapters/case-commodities
  - caption: Practice
    numbered: 1
    chapters:
      - file: chapters/13-competition
        sections:
          - file: exercises/pages/13-competition
      - file: chapters/14-your-own-data
  - caption: Going further
    numbered: 1
    chapters:
      - file: chapters/15-transformations
        sections:
          - file: exercises/pages/15-transformations
      - file: chapters/16-regression
        sections:
          - file: exercises/pages/16-regression
      - file: chapters/17-dynamic-regression
        sections:
          - file: exercises/pages/17-dynamic-regression
      - file: chapters/18-ets
        sections:
          - file: exercises/pages/18-ets
      - file: chapters/19-neural-fuzzy
        sections:
          - file: exercises/pages/19-neural-fuzzy
  - caption: Sample exams
    chapters:
      - file: chapters/sample-midterm
      - file: chapters/sample-final
  - caption: Reference
    chapters:
      - file: chapters/which-method
      - file: chapters/replication
      - file: chapters/glossary
      - file: chapters/data-cards
      - file: chapters/reference
      - file: chapters/bibliography
