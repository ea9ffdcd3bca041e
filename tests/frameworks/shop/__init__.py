"""The Django app that django_queries.py searches."""
