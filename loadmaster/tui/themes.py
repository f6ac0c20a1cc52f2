"""The day and night themes. Everything that is drawn takes its colour from here, by name."""

from textual.theme import Theme

DAY = Theme(
    name="day",
    dark=False,
    primary="#14548c",
    secondary="#3b6f94",
    accent="#14548c",
    foreground="#17212b",
    background="#fafaf6",
    surface="#eceee9",
    panel="#dde2e2",
    success="#146c2e",
    warning="#875200",
    error="#b3201a",
    variables={
        "ink": "#17212b",
        "paper": "#fafaf6",
        "faint": "#5d6a73",
        "rule": "#a9b3b8",
        "band": "#dde2e2",
        "row": "#e3edf6",
        "cursor": "#14548c",
        "good": "#146c2e",
        "doubt": "#875200",
        "bad": "#b3201a",
        "curve": "#14548c",
        "second": "#7a3fa0",
        "footer-key-foreground": "#14548c",
    },
)

# Dim and warm, to spare night vision on the bridge.
NIGHT = Theme(
    name="night",
    dark=True,
    primary="#b9854a",
    secondary="#7f6a4e",
    accent="#b9854a",
    foreground="#c4b49a",
    background="#0b0b0c",
    surface="#161514",
    panel="#25221e",
    success="#6c9f62",
    warning="#c99a35",
    error="#e0604f",
    variables={
        "ink": "#c4b49a",
        "paper": "#0b0b0c",
        "faint": "#8d8270",
        "rule": "#4a443a",
        "band": "#25221e",
        "row": "#1f1a13",
        "cursor": "#b9854a",
        "good": "#6c9f62",
        "doubt": "#c99a35",
        "bad": "#e0604f",
        "curve": "#d8b070",
        "second": "#6f9bb3",
        "footer-key-foreground": "#b9854a",
    },
)

STATUS_COLOURS = {"pass": "good", "fail": "bad", "not-assessed": "doubt", "incomplete": "doubt"}
