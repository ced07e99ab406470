"""A lecture for each chapter and case study, drawn from its own figures and equations."""
