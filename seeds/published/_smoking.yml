seeds:
  - name: published_smoking
    description: >
      Figures printed by Preston, Stokes, Mehta and Cao (working paper), and in chapter 1 of Cao's
      dissertation (2015).
  - name: published_quality_adjusted
    description: >
      Figures printed by Stewart, Cutler and Rosen, N Engl J Med 2009;361:2252-60, in the abstract
      and the appendix, and two that Preston et al. quote from the article.
  - name: published_utility_norms
    description: >
      Mean EQ-5D of US adults: Hanmer et al., Med Decis Making 2006;26:391-400, as smoothed by age
      for the USPSTF's decision analysis of colorectal screening. Taken from a public copy of that
      table, and not compared with the original.
