tsc --noEmit --strict --module nodenext consumer.mts
