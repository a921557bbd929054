import sys

from rcsviz.cli import main

sys.exit(main())
