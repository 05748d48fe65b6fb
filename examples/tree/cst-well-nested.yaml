# Four deep, but two rounds do.
flags: sssdsddsssdddsdd
