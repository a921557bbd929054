"""The three kinds of instance. `common.BaseInstance` lists what all of them answer."""

from rcsviz.model.coloring import ColoringInstance
from rcsviz.model.parallel import ParallelInstance
from rcsviz.model.resource import ResourceInstance

Instance = ResourceInstance | ParallelInstance | ColoringInstance
