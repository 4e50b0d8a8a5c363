// The names by which pages and the platform speak of levels, barriers, hints and faults.

constant EL0: bits(2) = '00';
constant EL1: bits(2) = '01';
constant EL2: bits(2) = '10';
constant EL3: bits(2) = '11';

type SecurityState of enumeration { SS_NonSecure, SS_Secure };

type MBReqDomain of enumeration {
    MBReqDomain_FullSystem, MBReqDomain_OuterShareable, MBReqDomain_InnerShareable, MBReqDomain_Nonshareable
};

type MBReqTypes of enumeration { MBReqTypes_All, MBReqTypes_Reads, MBReqTypes_Writes };

type DSBAlias of enumeration { DSBAlias_DSB, DSBAlias_PSSBB, DSBAlias_SSBB };

type PrefetchHint of enumeration { Prefetch_EXEC, Prefetch_READ, Prefetch_WRITE };

type WFxType of enumeration { WFxType_WFE, WFxType_WFET, WFxType_WFI, WFxType_WFIT };

type SystemHintOp of enumeration {
    SystemHintOp_BTI, SystemHintOp_CHKFEAT, SystemHintOp_CLRBHB, SystemHintOp_CSDB, SystemHintOp_DGH,
    SystemHintOp_ESB, SystemHintOp_GCSB, SystemHintOp_NOP, SystemHintOp_PSB, SystemHintOp_SEV,
    SystemHintOp_SEVL, SystemHintOp_SHUH, SystemHintOp_STCPH, SystemHintOp_STSHH, SystemHintOp_TSB,
    SystemHintOp_WFE, SystemHintOp_WFET, SystemHintOp_WFI, SystemHintOp_WFIT, SystemHintOp_YIELD
};

type PSTATEField of enumeration {
    PSTATEField_ALLINT, PSTATEField_DAIFClr, PSTATEField_DAIFSet, PSTATEField_DIT, PSTATEField_PAN,
    PSTATEField_PM, PSTATEField_SP, PSTATEField_SSBS, PSTATEField_SVCRSM, PSTATEField_SVCRSMZA,
    PSTATEField_SVCRZA, PSTATEField_TCO, PSTATEField_UAO
};

type PACInstType of enumeration { PACIxSP, PACIxSPPC };

type GCSInstruction of enumeration { GCSInstType_PRET, GCSInstType_PRETAA, GCSInstType_PRETAB };

// Pages only hand these on to the platform, which reads nothing from them.
type FaultRecord of record {};

type AddressDescriptor of record { fault: FaultRecord };

type PhysMemRetStatus of record {};

type ExceptionRecord of record {};

type MPAMinfo of record {};

func AlignmentFault(accdesc: AccessDescriptor, address: bits(64)) => FaultRecord
begin
    var fault: FaultRecord;
    return fault;
end;

// A fault on this platform ends the instruction at once, so no record that a page is handed describes one.
func IsFault(place: AddressDescriptor) => boolean begin return FALSE; end;
func IsFault(status: PhysMemRetStatus) => boolean begin return FALSE; end;

// Whether a BTI with these targets (bit 0 for calls, bit 1 for jumps) accepts the branch that led to it.
func BTypeCompatible_BTI(targets: bits(2)) => boolean
begin
    case PSTATE.BTYPE of
        when '00' => return TRUE;
        when '01' => return targets != '00';
        when '10' => return targets[0] == '1';
        when '11' => return targets[1] == '1';
    end;
end;

// Clears the bit of each feature asked about that is switched on. Only bit 0 has a meaning.
func AArch64_ChkFeat(asked: bits(64)) => bits(64)
begin
    return if GCSEnabled(PSTATE.EL) then asked[63:1] :: '0' else asked;
end;

// Only a higher level may call the secure monitor.
func AArch64_CheckForSMCUndefOrTrap(number: bits(16))
begin
    assert PSTATE.EL == EL0;
    Undefined();
end;
