# Racks of one, two and three cards. The ring does not fit, so the published construction runs.
population: [1, 2, 3]
