# An example Alertmanager for buoyd.
#
# buoyd's alerts lapse four minutes after it stops sending them, so a daemon that dies looks like a storm that has
# ended. Hence send_resolved is off here, and BuoydDown in prometheus-rules.yml says when that has happened.
route:
  receiver: operations
  group_by: [alertname, station, event]

receivers:
  - name: operations
    webhook_configs:
      - url: http://127.0.0.1:9000/alertmanager
        send_resolved: false
