"""A Spark Connect server that starts without our jar."""

import os
import socket
import subprocess

import pytest
import support
from support import LOOPBACK, wait_for


@pytest.fixture(scope="session")
def packages(tmp_path_factory):
    """A folder on the path of the executors' Python, empty at first."""
    return tmp_path_factory.mktemp("packages")


@pytest.fixture(scope="session")
def home():
    return support.install_spark(support.SPARK_4)


@pytest.fixture(scope="session")
def log(tmp_path_factory):
    return tmp_path_factory.mktemp("server") / "log"


@pytest.fixture(scope="session")
def address(home, log, packages):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    binding = {"spark.connect.grpc.binding.address": "127.0.0.1", "spark.connect.grpc.binding.port": str(port)}
    settings = LOOPBACK | binding | {"spark.driver.maxResultSize": "4m"}
    words = [home / "bin/spark-submit", "--master", "local[2]"]
    words += [word for pair in settings.items() for word in ("--conf", "=".join(pair))]
    words += ["--class", "org.apache.spark.sql.connect.service.SparkConnectServer", "spark-internal"]
    environment = os.environ | {"PYTHONPATH": os.environ["PYTHONPATH"] + os.pathsep + str(packages)}
    with (
        log.open("w") as out,
        subprocess.Popen(words, cwd=log.parent, env=environment, stdout=out, stderr=out) as server,
    ):
        try:
            wait_for(lambda: "Spark Connect server started" in log.read_text())
            yield f"sc://127.0.0.1:{port}"
        finally:
            server.terminate()


@pytest.fixture(scope="session", autouse=True)
def spark(address):
    from pyspark.sql import SparkSession

    session = SparkSession.builder.remote(address).getOrCreate()
    yield session
    session.stop()
