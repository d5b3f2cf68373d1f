"""One module for each lesson, which checks what its source published.

A lesson's last cell calls `lesson.audit(name=result, ...)`. Each function here whose
name begins with `check_` is then called, with `claims` and the results that it names.
The published values are in params/published, and docs/ledger.md describes both.
"""
