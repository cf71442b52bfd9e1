from cohortspan.cli import main

raise SystemExit(main())
