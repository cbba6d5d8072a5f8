"""How far to trust a path: its pace, the track record of similar changes, and error in the inputs."""
