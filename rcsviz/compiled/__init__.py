"""Kernels, their cache, Stop and HiGHS. Nothing here knows of scheduling. Start reading at `kernels`."""
