# Copy to .github/workflows/ in a private copy of this repository: the cache holds your extracts.
name: Refresh
on:
  schedule:
    # Twice a week, because GitHub drops a cache that has not been used for seven days.
    - cron: "17 6 * * 1,4"
  workflow_dispatch:
concurrency: refresh
permissions:
  contents: read
jobs:
  refresh:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: pip install --constraint constraints.txt .
      - uses: actions/cache@v4
        with:
          path: |
            downloads
            warehouse
          key: warehouse-${{ github.run_id }}
          restore-keys: warehouse-
      # A failed download ends the job: without its cache, a build would have nothing to miss.
      # SSA is the exception. It often refuses programs, and no forecast of ours rests on it.
      - run: cohortspan fetch --data downloads --resubmit --optional ssa
        env:
          HMD_USERNAME: ${{ secrets.HMD_USERNAME }}
          HMD_PASSWORD: ${{ secrets.HMD_PASSWORD }}
          IPUMS_API_KEY: ${{ secrets.IPUMS_API_KEY }}
      - run: cohortspan build --data downloads --format json > run.json
      - run: cohortspan prune --keep 5
      - uses: actions/upload-artifact@v4
        with:
          name: cohortspan
          path: |
            run.json
            warehouse/cohortspan.duckdb
