"""The repository's root is the package, which setuptools cannot search by itself."""

from setuptools import find_packages, setup

found = find_packages(include=["api", "pmt_core*", "processing*", "ui*"])
setup(packages=["pressuremeter", *(f"pressuremeter.{name}" for name in found)])
