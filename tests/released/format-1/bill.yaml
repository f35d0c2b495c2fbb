format: 1
bill: bill
title: End increases
amends: saved
effective: 2025-07-01
sections:
  - title: End increases
    repeal: [increases.cola]
examples:
  - {event: retirement, age: 65, service: 10, pay: 50000, expect: {pension: 15000}}
