# ns ns2_positions.tcl MOVEMENT IDS TIMES
# Prints "at TIME ID X Y" for each node and time, as ns-2 moves it.
lassign $argv movement ids times

set ns_ [new Simulator]
set ns $ns_
$ns_ trace-all [open /dev/null w]
set area [new Topography]
$area load_flatgrid 20000 20000
# The file may create nodes of its own, and its hop counts name ids.
set god_ [create-god [expr {2 * [tcl::mathfunc::max {*}$ids] + 2}]]
$ns_ node-config -adhocRouting DumbAgent -llType LL -macType Mac/802_11 \
    -ifqType Queue/DropTail -ifqLen 50 -antType Antenna/OmniAntenna \
    -propType Propagation/TwoRayGround -phyType Phy/WirelessPhy \
    -channel [new Channel/WirelessChannel] -topoInstance $area \
    -agentTrace OFF -routerTrace OFF -macTrace OFF -movementTrace ON
foreach id $ids {
    set node_($id) [$ns_ node]
    $node_($id) random-motion 0
}
source $movement

proc report {time} {
    foreach id $::ids {
        set node [expr {[info exists ::n$id] ? [set ::n$id] : $::node_($id)}]
        $node log-movement ;# brings X_ and Y_ up to date
        puts "at $time $id [$node set X_] [$node set Y_]"
    }
}
foreach time $times {
    $ns_ at $time "report $time"
}
$ns_ at [expr {[lindex $times end] + 1e-6}] "exit 0"
$ns_ run
