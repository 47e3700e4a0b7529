"""Checks what the wrapper hands to the JVM, with stand-ins for PySpark."""

import functools
import inspect
import sys
import unittest
from pathlib import Path
from unittest import mock


class Frame:
    def __init__(self, java, session):
        self._jdf = java
        self.sparkSession = session


sys.modules["pyspark"] = mock.Mock()
sys.modules["pyspark.sql"] = mock.Mock(DataFrame=Frame)

import spscore


class WrapperTest(unittest.TestCase):
    def setUp(self):
        self.spark = mock.Mock()
        self.gateway = self.spark._jvm.dev.spscore.cli.Gateway.run
        self.data = Frame("data", self.spark)

    def test_frames_and_options_reach_the_gateway(self):
        self.gateway.return_value.toJson.return_value = '{"n": 49}'
        result = spscore.diagnose(self.data, "y ~ x", weights=Frame("edges", self.spark), tests=("a", "b"))
        self.gateway.assert_called_once_with(
            self.spark._jsparkSession, "diagnose", "data", "edges", {"formula": "y ~ x", "tests": ["a", "b"]}
        )
        self.assertEqual({"n": 49}, result.to_dict())
        self.assertIs(self.gateway.return_value.toDF.return_value, result.to_df()._jdf)

    def test_every_released_function_keeps_its_arguments(self):
        records = list((Path(__file__).parent.parent / "resources/releases").glob("*/python.txt"))
        self.assertTrue(records)
        for line in (line for record in records for line in record.read_text().splitlines() if line[0] != "#"):
            name, *arguments = line.split()
            found = functools.reduce(getattr, name.split("."), spscore)
            if arguments:
                self.assertEqual(arguments, list(inspect.signature(found).parameters)[: len(arguments)], name)

    def test_a_path_stays_an_option(self):
        spscore.fit(self.data, "y ~ x", "lag", weights="w.gal")
        self.assertEqual((None, {"formula": "y ~ x", "model": "lag", "weights": "w.gal"}), self.gateway.call_args[0][3:])

    def test_bad_input_becomes_a_plain_error(self):
        error = RuntimeError("a long Java trace")
        error.java_exception = mock.Mock()
        error.java_exception.getClass().getName.return_value = "dev.spscore.InputException"
        error.java_exception.getMessage.return_value = "no column 'x'"
        self.gateway.side_effect = error
        with self.assertRaisesRegex(spscore.InputError, "^no column 'x'$"):
            spscore.diagnose(self.data, "y ~ x")

    def test_a_connect_session_is_refused_by_name(self):
        session = type("SparkSession", (), {"__module__": "pyspark.sql.connect.session"})()
        with self.assertRaisesRegex(spscore.InputError, "Spark Connect"):
            spscore.diagnose(Frame(None, session), "y ~ x")
