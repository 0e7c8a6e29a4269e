apiVersion: v2
name: tickyard
description: Complete, exact Alpaca market data, as fast as the rate limit allows
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.25.0-0"
