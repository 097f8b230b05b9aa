#!/usr/bin/env bash
# Runs a one-node SLURM out of the folder $1 until its standard input closes. Start it as root in
# new network and PID namespaces, so that nothing outside can reach it and nothing outlives it.
set -eu
dir=$1
mkdir "$dir/state" "$dir/spool"
export SLURM_CONF=$dir/slurm.conf

ip link set lo up
ip address add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, SLURM resolves no address at all

cat >"$SLURM_CONF" <<CONF
ClusterName=local
SlurmUser=root
MailProg=/bin/true
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/munge
# A requeued job waits for its old credential to expire.
AuthInfo=socket=$dir/munge.sock,cred_expire=5
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
TmpFS=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
KillWait=10
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=16
PartitionName=compute Nodes=n1 Default=YES State=UP
CONF

mungekey --create --keyfile="$dir/munge.key"
munged --key-file="$dir/munge.key" --socket="$dir/munge.sock" --pid-file="$dir/munge.pid" \
  --log-file="$dir/munge.log" --seed-file="$dir/munge.seed"
slurmctld -D &
slurmd -D -N n1 &
echo started
read -r _ || true
