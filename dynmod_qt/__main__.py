import sys

from dynmod_qt.cli.program import main

sys.exit(main())
