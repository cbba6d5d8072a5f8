"""From a path of fertility to people, users, supplies, costs and impact."""
