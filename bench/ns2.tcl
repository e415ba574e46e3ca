# ns ns2.tcl PROTOCOL NODES WIDTH HEIGHT DURATION RANGE SEED ON|OFF FOLDER
# Runs FOLDER/movement and FOLDER/traffic with ns-2's defaults. With OFF it traces agents only, which
# is the least from which a user gets a delivery ratio; with ON, routers too.
lassign $argv protocol node_count width height duration range seed trace_routers folder

# Both ranges are beyond the two-ray crossover distance.
proc received_power {metres} { expr {0.28183815 * 1.5 ** 4 / double($metres) ** 4} }
Phy/WirelessPhy set RXThresh_ [received_power $range]
Phy/WirelessPhy set CSThresh_ [received_power [expr {2.2 * $range}]]

ns-random $seed
$defaultRNG seed $seed
set ns_ [new Simulator]
set trace_file [open $folder/trace w]
$ns_ trace-all $trace_file
set ground [new Topography]
$ground load_flatgrid $width $height
create-god $node_count
$ns_ node-config -adhocRouting $protocol -llType LL -macType Mac/802_11 \
    -ifqType Queue/DropTail/PriQueue -ifqLen 50 -antType Antenna/OmniAntenna \
    -propType Propagation/TwoRayGround -phyType Phy/WirelessPhy \
    -channel [new Channel/WirelessChannel] -topoInstance $ground \
    -agentTrace ON -routerTrace $trace_routers -macTrace OFF -movementTrace OFF
for {set id 0} {$id < $node_count} {incr id} {
    set node_($id) [$ns_ node]
    $node_($id) random-motion 0
}
source $folder/movement
source $folder/traffic
$ns_ at $duration "$ns_ flush-trace; close $trace_file; $ns_ halt"
$ns_ run
