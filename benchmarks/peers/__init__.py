"""pmsurvey beside the codes that its users would otherwise run. G = c = M = 1."""
