"""Where the bundle starts. With no Python to call, the search starts its child processes through here too."""

import sys

from modulardesigner.search.run.child import CHILD_FLAG, serve

if sys.argv[1:] == [CHILD_FLAG]:
    serve()
else:
    from modulardesigner.cli.main import main

    sys.exit(main())
