"""The fields of a support that name its rolling bearing."""

ROLLING_KEYS = ("bearing",)
