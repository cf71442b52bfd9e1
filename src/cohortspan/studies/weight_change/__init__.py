"""Weight change and mortality in a panel: Cao (2015), chapter 3 and appendix 2."""
