"""Second opinions, which share no code with the tool."""
