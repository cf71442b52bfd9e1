"""What-ifs: a change to the projection of risks, which scales death rates and poor health."""
