# The hours of exchanges, by which bars show whether their times are their starts or their ends. An exchange has a line for each
# set of hours that files of it come with. `alpacas` marks those of Alpaca's stocks, which win where others fit as well.
# One without a zone trades while New York does, where a thin stock would pass for it, so it goes by the file's own clock.

- {name: New York, zone: America/New_York, hours: ['09:30-16:00'], alpacas: true}
- {name: New York, zone: America/New_York, hours: ['04:00-20:00'], busy: '09:30-16:00', alpacas: true}
- {name: New York, zone: America/New_York, hours: ['09:30-16:15']}
- {name: New York, zone: America/Chicago, hours: ['08:30-15:00']}
- {name: New York, zone: America/Los_Angeles, hours: ['06:30-13:00']}
- {name: New York, zone: Europe/Berlin, hours: ['15:30-22:00']}
- {name: CME, zone: America/New_York, hours: ['18:00-17:00']}
- {name: CME, zone: America/Chicago, hours: ['17:00-16:00']}
- {name: CME, zone: America/Chicago, hours: ['08:30-15:15']}
- {name: São Paulo, hours: ['10:00-17:00']}
- {name: São Paulo, hours: ['10:00-18:00']}

- {name: London, zone: Europe/London, hours: ['08:00-16:30']}
- {name: Xetra and Euronext, zone: Europe/Berlin, hours: ['09:00-17:30']}
- {name: Frankfurt, zone: Europe/Berlin, hours: ['08:00-22:00']}
- {name: Copenhagen and Warsaw, zone: Europe/Berlin, hours: ['09:00-17:00']}
- {name: Helsinki, zone: Europe/Helsinki, hours: ['10:00-18:30']}
- {name: Istanbul, zone: Europe/Istanbul, hours: ['10:00-18:00']}
- {name: Moscow, zone: Europe/Moscow, hours: ['10:00-18:45']}
- {name: Johannesburg, zone: Africa/Johannesburg, hours: ['09:00-17:00']}
- {name: Riyadh, zone: Asia/Riyadh, hours: ['10:00-15:00']}

- {name: Mumbai, zone: Asia/Kolkata, hours: ['09:15-15:30']}
- {name: Bangkok, zone: Asia/Bangkok, hours: ['10:00-12:30', '14:00-16:30']}
- {name: Jakarta, zone: Asia/Jakarta, hours: ['09:00-12:00', '13:30-16:00']}
- {name: Kuala Lumpur, zone: Asia/Kuala_Lumpur, hours: ['09:00-12:30', '14:30-17:00']}
- {name: Singapore, zone: Asia/Singapore, hours: ['09:00-12:00', '13:00-17:00']}
- {name: Hong Kong, zone: Asia/Hong_Kong, hours: ['09:30-12:00', '13:00-16:00']}
- {name: Shanghai and Shenzhen, zone: Asia/Shanghai, hours: ['09:30-11:30', '13:00-15:00']}
- {name: Taipei, zone: Asia/Taipei, hours: ['09:00-13:30']}
- {name: Seoul, zone: Asia/Seoul, hours: ['09:00-15:30']}
- {name: Tokyo, zone: Asia/Tokyo, hours: ['09:00-11:30', '12:30-15:00']}
- {name: Tokyo, zone: Asia/Tokyo, hours: ['09:00-11:30', '12:30-15:30']}
- {name: Sydney, zone: Australia/Sydney, hours: ['10:00-16:00']}
- {name: Wellington, zone: Pacific/Auckland, hours: ['10:00-16:45']}
