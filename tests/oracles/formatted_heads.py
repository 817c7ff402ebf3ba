"""Reads a formatted head file with FloPy.

Standard input is JSON: the file's path. Standard output is JSON: its times, and its last heads.
"""

import json
import sys

from flopy.utils import FormattedHeadFile

heads = FormattedHeadFile(json.load(sys.stdin), precision="double")
times = [float(time) for time in heads.get_times()]
json.dump([times, heads.get_data().ravel().tolist()], sys.stdout)
