SYSTEM_PYTHON ?= /usr/bin/python3
