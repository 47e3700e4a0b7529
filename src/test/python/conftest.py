import os
import sys
from pathlib import Path
from unittest import mock

HERE = Path(__file__).resolve().parent
sys.path[:0] = [str(HERE), str(HERE.parent.parent / "main/python")]
os.environ.update(SPARK_LOCAL_IP="127.0.0.1", SPARK_LOCAL_HOSTNAME="localhost", PYSPARK_PYTHON=sys.executable)

# Importing libpysal may ask the web for its list of examples.
mock.patch("requests.get", side_effect=ConnectionError("The tests stay on this machine.")).start()
