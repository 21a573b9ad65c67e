# For a PRIVATE grading repository, as .gitlab-ci.yml. It expects:
#   release/           from `autograder generate core --out release`
#   submissions/       the class's notebooks
#   requirements.txt   one line that names this package's wheel or git URL
grade:
  image: python:3.12
  timeout: 30m
  script:
    - pip install -r requirements.txt
    - autograder grade release submissions --out results --junit results/junit.xml
  artifacts:
    when: always
    paths: [results]
    reports:
      junit: results/junit.xml
