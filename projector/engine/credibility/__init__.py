"""How far to trust a path: its pace, the track record of like changes, and error in the inputs."""
