# Three ArduPilot copters, whose telemetry reaches the ground station on three UDP ports.
driver: mavlink
frame:
  cellMetres: 5
  latitude: 47.0 # The grid's lower-left corner
  longitude: 8.0
altitudeMetres: 5
vehicles:
  - { id: 0, systemId: 1, url: "udpin://ground-station.example:14551" }
  - { id: 1, systemId: 2, url: "udpin://ground-station.example:14552" }
  - { id: 2, systemId: 3, url: "udpin://ground-station.example:14553" }
