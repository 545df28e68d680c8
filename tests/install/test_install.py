"""Installs and packages a finished build, and builds examples/library against it."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ZONETWIN_BUILD", ROOT / "build/release")).resolve()
OWN_PLANT = "after 30 min: 80 C\n"
WHOLE_TWIN = "Modbus reads 200 C\nalarm: 1 on the copy, 0 here\n"
CORE_ONLY = ["-DZONETWIN_CORE_ONLY=ON"] + [
    f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON"
    for name in ("Threads", "Boost", "nlohmann_json", "fmt", "spdlog", "CLI11", "Eigen3",
                 "pugixml")]


def run(*command, **options):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def build_example(folder, *options):
    """With the settings of the main build, so that ccache already has zonetwin's objects."""
    settings = re.findall(
        r"^(?:CMAKE_BUILD_TYPE|CMAKE_CXX_COMPILER(?:_LAUNCHER)?|ZONETWIN_WERROR):.*",
        (BUILD / "CMakeCache.txt").read_text(), re.MULTILINE)
    run("cmake", "-GNinja", "-S", ROOT / "examples/library", "-B", folder,
        *(f"-D{setting}" for setting in settings), *options)
    run("cmake", "--build", folder, env={**os.environ, "CCACHE_BASEDIR": str(ROOT)})


def files_in(folder):
    return {file.relative_to(folder) for file in folder.rglob("*") if file.is_file()}


def check_program(prefix, folder):
    program, data = prefix / "bin/zonetwin", prefix / "share/zonetwin"
    for name in ("scenarios", "schemas"):
        assert files_in(data / name) == files_in(ROOT / name)
    assert (prefix / "share/doc/zonetwin/docs/install.md").is_file()
    run(program, "check", data / "scenarios", cwd=folder)
    scenario = data / "scenarios/fp1600/control/32-zones.json"
    assert "1 passed, 0 failed" in run(program, "run", scenario, cwd=folder)
    with subprocess.Popen([program, "serve", "--any-port"], cwd=folder, text=True,
                          stdout=subprocess.PIPE) as twin:
        ready = twin.stdout.readline()
        twin.terminate()
    assert ready.startswith('{"ready":true')


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """An installation that has since been moved."""
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved here")


def test_installed_program_runs_from_any_folder(prefix, tmp_path):
    check_program(prefix, tmp_path)


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="dpkg-dev is not installed")
def test_debian_packages(tmp_path):
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    (program,) = tmp_path.glob("zonetwin_*.deb")
    (library,) = tmp_path.glob("libzonetwin-dev_*.deb")
    depends = run("dpkg-deb", "--field", program, "Depends")
    assert all(name in depends for name in ("libc6", "libstdc++", "libfmt", "libspdlog"))
    assert "-dev" not in depends
    run("dpkg-deb", "--extract", program, tmp_path / "root")
    check_program(tmp_path / "root/usr", tmp_path)
    assert "cmake/zonetwin/zonetwin-config.cmake" in run("dpkg-deb", "--contents", library)


def test_find_package(prefix, tmp_path):
    build_example(tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
    assert run(tmp_path / "own_plant") == OWN_PLANT
    assert run(tmp_path / "whole_twin") == WHOLE_TWIN


def test_find_package_for_the_core_needs_no_other_library(prefix, tmp_path):
    build_example(tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}", *CORE_ONLY)
    assert run(tmp_path / "own_plant") == OWN_PLANT


@pytest.fixture
def beside_the_build(tmp_path):
    """Options that compile zonetwin as the main build does, since ccache goes by relative paths."""
    folders = [BUILD.parent / f"zonetwin-{part}" for part in ("build", "subbuild")]
    launcher = tmp_path / "launcher"
    launcher.write_text(f'#!/bin/sh\ncase "$*" in */zonetwin-build/*) cd "{folders[0]}" ;; esac\n'
                        f'exec {"ccache" if shutil.which("ccache") else ""} "$@"\n')
    launcher.chmod(0o755)
    yield [f"-DFETCHCONTENT_BASE_DIR={BUILD.parent}", f"-DCMAKE_CXX_COMPILER_LAUNCHER={launcher}"]
    for folder in folders:
        shutil.rmtree(folder, ignore_errors=True)


@pytest.mark.parametrize("options, program, output",
                         [([], "whole_twin", WHOLE_TWIN), (CORE_ONLY, "own_plant", OWN_PLANT)],
                         ids=["twin", "core"])
def test_fetch_content(options, program, output, tmp_path, beside_the_build):
    build_example(tmp_path, f"-DZONETWIN_FROM={ROOT}", *beside_the_build, *options)
    assert run(tmp_path / program) == output
