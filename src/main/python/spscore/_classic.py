"""Runs a call in the JVM of a classic Spark session."""

from __future__ import annotations

import contextlib
import json
import threading
import time
import weakref
from typing import Any

from spscore import _java
from spscore._errors import JavaError
from spscore._holdings import Holdings
from spscore._scratch import Message

_CALL = "dev.spscore.cli.SessionCall"
_CANCEL_PAUSES = (0.05, 0.2, 0.5, 1.0)
# One class loader for each JVM, which outlives its sessions: py4j knows methods by class name, and fails on a second
# copy of a class.
_loaders: weakref.WeakKeyDictionary[Any, Any] = weakref.WeakKeyDictionary()
_contexts_with_jar: weakref.WeakSet[Any] = weakref.WeakSet()


def _loader(context: Any) -> Any:
    """The cluster's own class loader, if it has the jar. Otherwise our jar is added to the driver and executors."""
    jvm = context._jvm
    version = jvm.java.lang.System.getProperty("java.specification.version")
    if float(version) < _java.LEAST_VERSION:
        raise JavaError(
            f"spscore needs Java {_java.LEAST_VERSION} or later, and Spark runs on Java {version}. Set JAVA_HOME before"
            f" the session starts. {_java.DATABRICKS_REMEDY}"
        )
    if context in _contexts_with_jar:
        return _loaders[context._gateway]
    own = jvm.java.lang.Thread.currentThread().getContextClassLoader()
    if own.getResource(_CALL.replace(".", "/") + ".class") is not None:
        return own
    if own.getResource("dev/spscore/cli/Gateway.class") is not None:
        raise JavaError(
            "The cluster has an older spscore.jar among its libraries. Remove it: this package has its own."
        )
    address = jvm.java.io.File(str(_java.jar())).toURI().toURL()
    context._jsc.addJar(address.toString())
    if context._gateway not in _loaders:
        addresses = context._gateway.new_array(jvm.java.net.URL, 1)
        addresses[0] = address
        _loaders[context._gateway] = jvm.java.net.URLClassLoader(addresses, own)
    _contexts_with_jar.add(context)
    return _loaders[context._gateway]


def run(spark: Any, data: Any, edges: Any, request: Message, holdings: Holdings) -> tuple[Message, Any]:
    """Runs the call, and returns the JVM's last message and the Java object that holds the result."""
    call = _loader(spark.sparkContext).loadClass(_CALL).newInstance()
    failures: list[Exception] = []

    def answer() -> None:
        try:
            while line := call.next():
                if (reply := holdings.respond(json.loads(line))) is not None:
                    call.answer(json.dumps(reply))
        except Exception as error:  # noqa: BLE001 - it is raised again on the caller's thread.
            failures.append(error)
            _cancel(call)

    helper = threading.Thread(target=answer, name="spscore", daemon=True)
    helper.start()
    frames = (None if frame is None else frame._jdf for frame in (data, edges))
    interrupted = False
    try:
        return json.loads(call.run(spark._jsparkSession, *frames, json.dumps(request))), call
    except (Exception, KeyboardInterrupt) as error:
        # py4j reports an interrupt as a fault of its connection.
        if interrupted := _follows_interrupt(error):
            raise KeyboardInterrupt from None
        raise
    finally:
        _cancel(call)
        helper.join()
        # An interrupt can break the helper's connection too, which is no failure of the call.
        if failures and not interrupted:
            raise failures[0]


def _cancel(call: Any) -> None:
    """Cancels the call, with retries: just after an interrupt, py4j closes every connection, new ones too."""
    for pause in _CANCEL_PAUSES:
        with contextlib.suppress(Exception):
            call.cancel()
            return
        time.sleep(pause)
    call.cancel()


def _follows_interrupt(error: BaseException | None) -> bool:
    return error is not None and (isinstance(error, KeyboardInterrupt) or _follows_interrupt(error.__context__))
