"""A separate X11 program that prints the time at which each key press reaches it."""

import time

from Xlib import X
from Xlib.display import Display

if __name__ == "__main__":
    display = Display()
    display.change_keyboard_control(auto_repeat_mode=X.AutoRepeatModeOff)
    events = X.KeyPressMask | X.StructureNotifyMask | X.FocusChangeMask
    window = display.screen().root.create_window(0, 0, 700, 700, 0, 0, event_mask=events)
    window.map()
    while True:
        kind = display.next_event().type
        if kind == X.KeyPress:
            print(time.perf_counter(), flush=True)  # on Linux, all processes share this clock
        elif kind in (X.MapNotify, X.FocusOut):  # as the user would click it again
            window.set_input_focus(X.RevertToParent, X.CurrentTime)
        if kind == X.MapNotify:
            print("ready", flush=True)
