import sys

from dynmod_qt.cli import main

sys.exit(main())
