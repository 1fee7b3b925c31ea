"""What both programs of the bundle run."""

import sys

from dynmod_qt.cli import main

sys.exit(main())
