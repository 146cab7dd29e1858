"""What every notebook needs around its mathematics: its parameters in, computed prose out."""

from sirpaper.lesson._given import Parameters as Parameters
from sirpaper.lesson._paths import SMALL_WAVE as SMALL_WAVE
from sirpaper.lesson._paths import drawn_steps as drawn_steps
from sirpaper.lesson._paths import largest_error as largest_error
from sirpaper.lesson._paths import last_step as last_step
from sirpaper.lesson._paths import log_escape as log_escape
from sirpaper.lesson._paths import run_scheme as run_scheme
from sirpaper.lesson._paths import smooth_times as smooth_times
from sirpaper.lesson._schemes import SCHEMES as SCHEMES
from sirpaper.lesson._text import Text as Text
from sirpaper.lesson._text import escaped as escaped
from sirpaper.lesson._text import late_peak as late_peak
from sirpaper.lesson._text import number as number
from sirpaper.lesson._text import people as people
from sirpaper.lesson._text import slowed as slowed
from sirpaper.lesson._text import state as state
from sirpaper.lesson._text import table as table
from sirpaper.lesson._text import title as title
from sirpaper.lesson._text import warnings_as_notes as warnings_as_notes
