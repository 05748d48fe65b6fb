# Queue 0 outgrows its group and takes a second name. Queue 1 then finds room, but no name.
queues: 2
physicalQueues: 3
groups: 2
groupCapacityBlocks: 2
operations: [{ write: 0 }, { write: 0 }, { write: 0 }, { write: 1 }]
