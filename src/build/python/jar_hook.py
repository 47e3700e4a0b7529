"""Puts the jar in the wheel, building it first if the source is newer."""

from __future__ import annotations

import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class JarHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        jar = root / "target/spscore.jar"
        sources = [root / "pom.xml", *(root / "src/main/java").rglob("*"), *(root / "src/main/resources").rglob("*")]
        if not jar.exists() or any(source.stat().st_mtime > jar.stat().st_mtime for source in sources):
            maven = shutil.which("mvn")
            if maven is None:
                raise SystemExit("Building spscore needs Maven and a JDK 17. Install them, or install a built wheel.")
            subprocess.run(
                [maven, "--batch-mode", "-q", "-Dquick", "-Dmaven.test.skip", "package"], cwd=root, check=True
            )
        # An editable install finds them in the checkout.
        if version != "editable":
            for path in jar, root / "conf/jvm.options", root / "conf/log4j2.properties":
                build_data["force_include"][str(path)] = f"spscore/java/{path.name}"
