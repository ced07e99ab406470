"""Having otter run a question's tests. Only its verdict earns a mark."""

from typing import Any

from otter.test_files import ExceptionTestFile

from payakorn.course.checks.grader import CORRECT, NOT_RIGHT, Verdict


def run_test(source: str, env: dict[str, Any]) -> Verdict:
    """Have otter run one question's test file. Keep the first complaint, or one for each part."""
    test = ExceptionTestFile.from_string(source)
    test.run(env)
    # Otter quotes the test's failing line before the message. The student needs only the message.
    complaints = [
        (result.message or "").partition("\nFeedback: ")[2] or NOT_RIGHT
        for result in test.test_case_results
        if not result.passed
    ]
    message = "\n".join(complaints[:1] if test.all_or_nothing else complaints) or CORRECT
    return Verdict(test.name, test.passed_all, float(test.score), message)
