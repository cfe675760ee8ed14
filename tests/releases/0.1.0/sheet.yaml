top_speed: 2
