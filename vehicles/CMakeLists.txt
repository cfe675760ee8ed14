add_subdirectory(models)     # limits, actuation and motion: the `vehicle` plugins
add_subdirectory(protocols)  # byte formats, with no input or output
add_subdirectory(links)      # serial ports, CAN buses and sockets
add_subdirectory(adapters)   # the `chassis` and `pose` plugins, with their emulators
