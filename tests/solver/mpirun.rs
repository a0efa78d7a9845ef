/// Starts two ranks with Open MPI. Shared memory carries their messages, and the launcher keeps to the loopback
/// interface.
const MPIRUN: &str = "mpirun -n 2 --host localhost:2 --oversubscribe --allow-run-as-root --bind-to none \
    --mca pml ob1 --mca btl self,vader --mca osc sm --mca oob_tcp_if_include lo";
