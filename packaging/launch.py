"""What both programs of the bundle run."""

import sys

from dynmod_qt.cli.program import main

sys.exit(main())
