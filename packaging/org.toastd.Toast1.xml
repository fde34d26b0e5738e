<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
 "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <interface name="org.toastd.Toast1">
    <method name="EnqueueToast">
      <arg name="app" type="s" direction="in"/>
      <arg name="token" type="s" direction="in"/>
      <arg name="text" type="s" direction="in"/>
      <arg name="duration" type="i" direction="in"/>
      <arg name="id" type="u" direction="out"/>
    </method>
    <method name="EnqueueToastWithOptions">
      <arg name="app" type="s" direction="in"/>
      <arg name="token" type="s" direction="in"/>
      <arg name="text" type="s" direction="in"/>
      <arg name="duration" type="i" direction="in"/>
      <arg name="options" type="a{sv}" direction="in"/>
      <arg name="id" type="u" direction="out"/>
    </method>
    <method name="CancelToast">
      <arg name="app" type="s" direction="in"/>
      <arg name="token" type="s" direction="in"/>
      <arg name="found" type="b" direction="out"/>
    </method>
    <method name="CancelAllToasts">
      <arg name="app" type="s" direction="in"/>
      <arg name="count" type="u" direction="out"/>
    </method>
    <method name="CheckIcon">
      <arg name="icon" type="s" direction="in"/>
      <arg name="warning" type="s" direction="out"/>
    </method>
    <method name="DismissToast">
      <arg name="id" type="u" direction="in"/>
      <arg name="found" type="b" direction="out"/>
    </method>
    <method name="DismissVisibleToasts">
      <arg name="count" type="u" direction="out"/>
    </method>
    <method name="DismissAllToasts">
      <arg name="count" type="u" direction="out"/>
    </method>
    <method name="ListToasts">
      <arg name="toasts" type="aa{sv}" direction="out"/>
    </method>
    <method name="GetHistory">
      <arg name="toasts" type="aa{sv}" direction="out"/>
    </method>
    <method name="ClearHistory">
    </method>
    <method name="ReplayToast">
      <arg name="id" type="u" direction="in"/>
      <arg name="new_id" type="u" direction="out"/>
    </method>
    <method name="ReplayPreviousToast">
      <arg name="new_id" type="u" direction="out"/>
    </method>
    <method name="GetToast">
      <arg name="id" type="u" direction="in"/>
      <arg name="toast" type="a{sv}" direction="out"/>
    </method>
    <method name="GetMissed">
      <arg name="toasts" type="aa{sv}" direction="out"/>
    </method>
    <method name="ShowMissed">
      <arg name="count" type="u" direction="out"/>
    </method>
    <method name="ClearMissed">
    </method>
    <method name="InvokeAction">
      <arg name="id" type="u" direction="in"/>
      <arg name="action" type="s" direction="in"/>
      <arg name="toast_id" type="u" direction="out"/>
    </method>
    <method name="SetAppEnabled">
      <arg name="app" type="s" direction="in"/>
      <arg name="enabled" type="b" direction="in"/>
    </method>
    <method name="SetAppPolicy">
      <arg name="app" type="s" direction="in"/>
      <arg name="settings" type="a{sv}" direction="in"/>
    </method>
    <method name="ListAppPolicies">
      <arg name="apps" type="aa{sv}" direction="out"/>
    </method>
    <method name="SetDoNotDisturb">
      <arg name="mode" type="s" direction="in"/>
      <arg name="seconds" type="u" direction="in"/>
    </method>
    <method name="SetDoNotDisturbSchedule">
      <arg name="mode" type="s" direction="in"/>
      <arg name="hours" type="s" direction="in"/>
    </method>
    <method name="ExportPolicy">
      <arg name="json" type="s" direction="out"/>
    </method>
    <method name="ImportPolicy">
      <arg name="json" type="s" direction="in"/>
    </method>
    <method name="GetStatus">
      <arg name="status" type="a{sv}" direction="out"/>
    </method>
    <method name="GetLimitations">
      <arg name="limitations" type="aa{sv}" direction="out"/>
    </method>
    <method name="Reload">
    </method>
    <method name="HandOver">
    </method>
    <signal name="ToastShown">
      <arg name="id" type="u"/>
      <arg name="app" type="s"/>
      <arg name="token" type="s"/>
    </signal>
    <signal name="ToastHidden">
      <arg name="id" type="u"/>
      <arg name="app" type="s"/>
      <arg name="token" type="s"/>
      <arg name="reason" type="s"/>
    </signal>
    <property name="Version" type="s" access="read"/>
    <property name="Backend" type="s" access="read"/>
    <property name="DoNotDisturb" type="s" access="readwrite"/>
    <property name="DoNotDisturbUntil" type="x" access="read"/>
    <property name="DoNotDisturbScheduleMode" type="s" access="read"/>
    <property name="DoNotDisturbScheduleHours" type="s" access="read"/>
    <property name="Locked" type="b" access="read"/>
    <property name="Missed" type="u" access="read"/>
  </interface>
  <interface name="org.freedesktop.DBus.Properties">
    <method name="Get">
      <arg name="interface_name" type="s" direction="in"/>
      <arg name="property_name" type="s" direction="in"/>
      <arg name="value" type="v" direction="out"/>
    </method>
    <method name="GetAll">
      <arg name="interface_name" type="s" direction="in"/>
      <arg name="properties" type="a{sv}" direction="out"/>
    </method>
    <method name="Set">
      <arg name="interface_name" type="s" direction="in"/>
      <arg name="property_name" type="s" direction="in"/>
      <arg name="value" type="v" direction="in"/>
    </method>
    <signal name="PropertiesChanged">
      <arg name="interface_name" type="s"/>
      <arg name="changed_properties" type="a{sv}"/>
      <arg name="invalidated_properties" type="as"/>
    </signal>
  </interface>
  <interface name="org.freedesktop.DBus.Introspectable">
    <method name="Introspect">
      <arg name="xml_data" type="s" direction="out"/>
    </method>
  </interface>
  <interface name="org.freedesktop.DBus.Peer">
    <method name="Ping">
    </method>
    <method name="GetMachineId">
      <arg name="machine_uuid" type="s" direction="out"/>
    </method>
  </interface>
</node>
