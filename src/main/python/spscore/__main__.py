from spscore._command import main

raise SystemExit(main())
