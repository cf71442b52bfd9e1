seeds:
  - name: published_weight_change
    description: Figures printed in chapter 3 and appendix 2 of Cao's dissertation (2015).
