"""Annotations for arrays. Each carries the type that numba compiles a kernel for."""

from typing import Annotated

import numba
import numpy as np
from numpy.typing import NDArray

Floats = Annotated[NDArray[np.float64], numba.float64[::1]]
FloatTable = Annotated[NDArray[np.float64], numba.float64[:, ::1]]
Ints = Annotated[NDArray[np.int64], numba.int64[::1]]
IntTable = Annotated[NDArray[np.int64], numba.int64[:, ::1]]
Flag = Annotated[NDArray[np.uint8], numba.uint8[::1]]
