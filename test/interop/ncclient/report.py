"""Runs one unittest module and prints its results as JSON."""

import json
import sys
import unittest


class Results(unittest.TestResult):
    def __init__(self):
        super().__init__()
        self.passed = []

    def addSuccess(self, test):
        self.passed.append(test)


results = Results()
unittest.defaultTestLoader.loadTestsFromName(sys.argv[1]).run(results)
outcomes = [(test, None) for test in results.passed] + results.failures + results.errors
json.dump([{"name": test.id(), "failure": failure} for test, failure in outcomes], sys.stdout)
