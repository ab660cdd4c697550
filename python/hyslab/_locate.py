"""Where the command is on this computer."""

import os
import shlex
import shutil
import sys
from pathlib import Path


def _installed_apps() -> list[Path]:
    """The desktop app's program, in the places where each system's package is usually put."""
    home = Path.home()
    if sys.platform == "darwin":
        places = [(root, "Applications/Hysteresis Lab.app") for root in (Path("/"), home)]
    elif sys.platform == "win32":
        places = [(Path(os.environ.get("LOCALAPPDATA", home)), "Programs/*/Hysteresis Lab.exe")]
    else:
        names = ("[Hh]ysteresis*/hysteresis-lab", "[Hh]ysteresis*.AppImage")
        places = [(root, name) for root in (home / "Applications", Path("/opt")) for name in names]
    found = [path for root, pattern in places for path in root.glob(pattern)]
    return sorted(found, key=lambda path: path.stat().st_mtime, reverse=True)


def _app_words(app: Path) -> list[str]:
    flags = []
    if app.suffix == ".app":
        app = app / "Contents/MacOS/Hysteresis Lab"
    if sys.platform == "linux":
        # A notebook's server may have no display, and Chromium's sandbox refuses to run as root.
        flags = ["--ozone-platform=headless", *(["--no-sandbox"] if os.geteuid() == 0 else [])]
    return [str(app), *flags, "--hyslab", "--"]


def _words_for(program: Path) -> list[str]:
    if program.suffix.lower() == ".cmd":
        # cmd.exe would read the arguments of npm's batch file as commands, so the script behind it is run.
        roots = (program.parent / "node_modules", program.parent.parent)
        scripts = [root / "hysteresis-lab/bin/hyslab.js" for root in roots]
        program = next((script for script in scripts if script.exists()), scripts[0])
    if program.suffix == ".js":
        return [shutil.which("node") or "node", str(program)]
    return _app_words(program) if program.name.lower().startswith("hysteresis") else [str(program)]


def find_command() -> list[str] | None:
    """The words that start it: from HYSLAB, or else from the path, or else in the installed app."""
    if given := os.environ.get("HYSLAB"):
        path = Path(shutil.which(given) or given).expanduser()
        if path.exists():
            return _words_for(path.absolute())
        # It may be several words, such as a Node and the script.
        return [word.strip('"') for word in shlex.split(given, posix=os.name != "nt")]
    on_path = shutil.which("hyslab") or shutil.which("hysteresis-lab")
    program = Path(on_path) if on_path else next(iter(_installed_apps()), None)
    return _words_for(program) if program else None
