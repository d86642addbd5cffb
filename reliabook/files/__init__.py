"""Your own files (chapters 22 to 27, Appendix D), turned into the inputs of the other parts."""

from .accelerated_tests import read_accelerated_test
from .failure_histories import read_histories
from .failure_log import read_lifetimes
from .fmeca import read_fmeca
from .model import SystemModel
from .networks.reader import read_network
from .open_psa.event_tree_reader import EventTreeModel, read_event_tree
from .open_psa.reader import read_open_psa
from .parts_list import read_parts
from .samples import sample_file

__all__ = [
    "EventTreeModel",
    "SystemModel",
    "read_accelerated_test",
    "read_event_tree",
    "read_fmeca",
    "read_histories",
    "read_lifetimes",
    "read_network",
    "read_open_psa",
    "read_parts",
    "sample_file",
]
