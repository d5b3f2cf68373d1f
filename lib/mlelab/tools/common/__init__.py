"""What several tools share: errors, escaping, YAML and the places of files."""
