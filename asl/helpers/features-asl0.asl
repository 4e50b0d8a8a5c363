// The feature tests of releases before IsFeatureImplemented.

boolean HaveSVE() return IsFeatureImplemented(FEAT_SVE);
boolean HaveSVE2p1() return IsFeatureImplemented(FEAT_SVE2p1);
boolean HaveSME() return IsFeatureImplemented(FEAT_SME);
boolean HaveSME2() return IsFeatureImplemented(FEAT_SME2);
