"""Django looks here when INSTALLED_APPS has the short name."""

from sqlite_zfunc.django.apps import ZfuncConfig

__all__ = ["ZfuncConfig"]
