"""Builds a folder that runs on this kind of computer without Python, and an archive of it."""

import platform
import shutil
import sys
import tempfile
from pathlib import Path

import av
import click
import PyInstaller.__main__

from game.system.shortcuts import DOWNLOAD_NAME
from game.ui.icon import icon_png

HERE = Path(__file__).absolute().parent


@click.command(help=__doc__)
@click.option("--out", type=click.Path(path_type=Path), default="dist", help="Default: dist.")
@click.option("--no-archive", is_flag=True, help="Build only the folder.")
def main(out: Path, no_archive: bool) -> None:
    with tempfile.TemporaryDirectory() as work:
        (icon := Path(work, "icon.png")).write_bytes(icon_png())
        places = ["--distpath", str(out), "--workpath", work]
        recipe = [str(HERE / "flexbeat.spec"), "--", str(icon), str(_licences(Path(work)))]
        PyInstaller.__main__.run(["--noconfirm", "--log-level", "WARN", *places, *recipe])
    name = f"{DOWNLOAD_NAME}.app" if sys.platform == "darwin" else DOWNLOAD_NAME
    shutil.copy(HERE / "Read me.txt", out / DOWNLOAD_NAME)
    shutil.copy(HERE.parent / "LICENSE", out / DOWNLOAD_NAME / "LICENSE.txt")
    click.echo(f"Built {out / name}")
    if not no_archive:
        # A zip file from Python would lose the links that the other two systems' folders have.
        kind = "zip" if sys.platform == "win32" else "gztar"
        stem = f"{DOWNLOAD_NAME}-{platform.system()}-{platform.machine()}"
        click.echo(f"Built {shutil.make_archive(str(out / stem), kind, out, name)}")


def _licences(work: Path) -> Path:
    """PyAV's wheel lacks those of its FFmpeg. The notice names the versions that are bundled."""
    folder = shutil.copytree(HERE / "licences", work / "licences")
    notice = folder / "FFmpeg.txt"
    versions = {"pyav": av.__version__, "ffmpeg": av.ffmpeg_version_info}
    notice.write_text(notice.read_text("utf-8").format(**versions), "utf-8")
    return folder


if __name__ == "__main__":
    main()
